/** Power densities and the columns of a spectrogram, scaled as in SciPy. */
package org.eegflow.dsp.spectrum;

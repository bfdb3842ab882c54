/** Independent component analysis, and labels for its components. */
package org.eegflow.dsp.ica;

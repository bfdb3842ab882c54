/** Butterworth and FIR filters, causal or with zero phase, and resampling. */
package org.eegflow.dsp.filter;

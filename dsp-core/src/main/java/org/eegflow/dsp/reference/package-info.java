/** Changing the reference, as EEGLAB's reref does, and bipolar montages. */
package org.eegflow.dsp.reference;

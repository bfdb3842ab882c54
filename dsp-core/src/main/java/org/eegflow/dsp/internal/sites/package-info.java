/** What labels say about electrodes. Not part of the supported interface. */
package org.eegflow.dsp.internal.sites;

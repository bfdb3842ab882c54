/** Checks, threads, statistics and matrices for eegflow's own modules. Not supported for others. */
package org.eegflow.dsp.internal;

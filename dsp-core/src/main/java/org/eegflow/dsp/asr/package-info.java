/** Artifact subspace reconstruction, and the criterion for what it cannot repair. */
package org.eegflow.dsp.asr;

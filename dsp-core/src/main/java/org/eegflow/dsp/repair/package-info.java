/** The methods of the clean recipe, which remove an artifact only when and where it occurs. */
package org.eegflow.dsp.repair;

/**
 * The methods of the clean recipe, which remove an artifact only when and where it occurs. Use them
 * through its steps: these classes may change in any release.
 */
package org.eegflow.dsp.repair;

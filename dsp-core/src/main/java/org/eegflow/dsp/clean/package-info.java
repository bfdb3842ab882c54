/**
 * Finding bad channels and segments, and removing mains and blinks: PREP, Zapline and spherical
 * splines.
 */
package org.eegflow.dsp.clean;

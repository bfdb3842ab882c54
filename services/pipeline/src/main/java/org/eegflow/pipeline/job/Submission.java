package org.eegflow.pipeline.job;

import java.nio.file.Path;

/**
 * A job, and where its recording lies.
 *
 * @param recording its index in the file, from 0
 * @param rateHz what the user gave as the sampling rate, or NaN
 */
public record Submission(Job job, Path file, int recording, double rateHz) {}

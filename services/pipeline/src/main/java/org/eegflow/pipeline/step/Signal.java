package org.eegflow.pipeline.step;

import org.eegflow.dsp.signal.Header;

/** A whole recording in memory, as channels x samples. */
public record Signal(Header header, float[][] rows) {}

package org.eegflow.pipeline.step;

import org.eegflow.pipeline.message.Chunk;

/** Shows each chunk to a processor and passes it on unchanged. */
record Observer(Processor watcher, StepContext context) implements Processor {

  @Override
  public void accept(Chunk chunk) {
    watcher.accept(chunk);
    context.emit(chunk.rows());
  }

  @Override
  public void endStretch() {
    watcher.endStretch();
  }

  @Override
  public void finish() {
    watcher.finish();
  }
}

package org.eegflow.pipeline.recipe;

import org.eegflow.pipeline.step.Service;

/** One stop on a job's route: a service runs the steps from index {@code from} up to {@code to}. */
public record Visit(Service service, int from, int to) {

  public boolean isFirst() {
    return service == Service.INGESTION && from == 0;
  }
}

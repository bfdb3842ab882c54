package org.eegflow.runtime.observe;

import java.util.List;

/** How a process is, for its probes and the console. Any thread may ask. */
public interface Health {

  /** Whether it is still trying. If not, only a new process helps. */
  default boolean isAlive() {
    return true;
  }

  Report report();

  /**
   * Whether it can work, and what is wrong.
   *
   * @param problems each one line that names no recording, since probes need no token. A process
   *     that is ready may know of one that holds up others.
   */
  record Report(boolean ready, List<String> problems) {}

  default Answer liveness() {
    return Answer.of(isAlive(), "alive", List.of());
  }

  default Answer readiness() {
    Report report = report();
    return Answer.of(report.ready(), "ready", report.problems());
  }

  /** What a probe gets over HTTP: the state, and below it a line for each problem. */
  record Answer(int status, String text) {
    public static final String MEDIA_TYPE = "text/plain; charset=utf-8";

    private static Answer of(boolean good, String state, List<String> problems) {
      StringBuilder text = new StringBuilder(good ? "" : "not ").append(state).append('\n');
      problems.forEach(problem -> text.append(problem).append('\n'));
      return new Answer(good ? 200 : 503, text.toString());
    }
  }
}

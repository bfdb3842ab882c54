package org.eegflow.cli.transactions;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.eegflow.pipeline.Lines;

/**
 * One transaction, with every partition on which it is open.
 *
 * @param name its transactional id, or else its producer's number
 */
record Finding(String name, Fate fate, List<OpenTransaction> parts) {

  /** Says how it stands. */
  String describe() {
    return "the transaction of "
        + Lines.oneLine(name)
        + " "
        + fate.words
        + (fate.hangs() ? ", but hangs on " : "; it is open on ")
        + parts.stream().map(part -> part.partition().toString()).sorted().collect(joining(", "));
  }

  /** Says how it stood, and what {@link Transactions#finish} has done. */
  String describeFinished() {
    return describe()
        + switch (fate) {
          case COMMITTED -> "; it is now committed there too";
          case FORGOTTEN ->
              "; it is now aborted there. Run the jobs of that time again with 'publish --force'";
          default -> "; it is now aborted there too";
        };
  }
}

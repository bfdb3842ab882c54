package org.eegflow.pipeline.run;

/** Carries the host's own exception back through the steps, so that none of them is blamed. */
final class HostFault extends RuntimeException {
  final RuntimeException original;

  private HostFault(RuntimeException original) {
    super(original);
    this.original = original;
  }

  static void shield(Runnable output) {
    try {
      output.run();
    } catch (Chain.Refused e) {
      throw e;
    } catch (RuntimeException e) {
      throw new HostFault(e);
    }
  }
}

package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description =
        "Makes a sample recording, runs it through Kafka, and says where the pictures are.")
final class DemoCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The results folder (default: ${DEFAULT-VALUE}).")
  private Path out = Path.of("demo-results");

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(!Files.exists(out) || Files.isDirectory(out), "--out %s is a file; name a folder", out);
    Path recording = DemoRecording.write(Files.createDirectories(out.resolve("input")));
    System.err.println("made " + recording + ": " + DemoRecording.DESCRIPTION);
    RunCommand run = new RunCommand();
    run.inputs = List.of(recording);
    run.recipe.name = "spectrogram";
    run.recipe.settings = List.of("windows.lengths=[30min, 15min, 2min]", "psd.enabled=true");
    run.out = out;
    run.force = true;
    int status = run.call();
    if (status == 0) {
      System.out.println("The pictures are in " + out.resolve("Spectrograms") + ". Start with");
      System.out.println(
          "  " + out.resolve("Spectrograms/30min/demo/Spectrogram_demo_O1_30min_TW1.png"));
      System.out.println("  " + out.resolve("demo/report.html"));
    }
    return status;
  }
}

package org.eegflow.cli;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.eegflow.cli.client.FeedCommand;
import org.eegflow.cli.client.JobsCommand;
import org.eegflow.cli.client.PublishCommand;
import org.eegflow.cli.client.TailCommand;
import org.eegflow.cli.server.ServeCommand;
import org.eegflow.cli.server.ServiceCommand;
import org.eegflow.cli.transactions.TransactionsCommand;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.Version;
import org.eegflow.runtime.KafkaFaults;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code eegflow} command. */
@Command(
    name = "eegflow",
    description =
        "EEG preprocessing, through Kafka or directly. Research software, not a medical device.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionLine.class,
    scope = CommandLine.ScopeType.INHERIT,
    usageHelpWidth = 100,
    sortOptions = false)
public final class Main {
  public static final int FAILED = 1;
  static final int WRONG_CALL = 2;

  private static final String EXAMPLES =
      """

      Examples:
        eegflow demo
        eegflow inspect night.edf
        eegflow run recordings/ --recipe spectrogram --out results
        eegflow run a.csv --fs 256 --recipe spectrogram --set windows.lengths=[10s] --direct --out results
        eegflow run --help

      Exit status: 0 when every recording was processed or skipped for a stated reason,
      1 when any failed, 2 for a wrong call or recipe.""";

  private Main() {}

  public static void main(String[] args) {
    Terminal.attach();
    Logs.silence();
    // Both make picocli search every jar for classes that no option uses.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    if (args.length > 0
        && args[0].equals("run")
        && Runtime.getRuntime().availableProcessors() > 1) {
      Preload.start();
    }
    if (Boolean.getBoolean("eegflow.warm-up")) {
      WarmUp.run();
    }
    System.exit(execute(args));
  }

  /** Runs a command on the current {@code System.out} and {@code System.err}. */
  static int execute(String... args) {
    return parser(args).execute(args);
  }

  private static CommandLine parser(String... args) {
    CommandLine line = new CommandLine(new Main());
    Map<String, Supplier<Object>> commands = commands();
    // Reading a command's annotations takes time, so only the one that is called is read.
    if (args.length > 0 && commands.containsKey(args[0])) {
      line.addSubcommand(args[0], commands.get(args[0]).get());
    } else {
      commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    }
    line.getCommandSpec().usageMessage().footer(EXAMPLES);
    return line.setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::wrongCall)
        .setExecutionExceptionHandler((fault, command, parsed) -> report(fault))
        .setExecutionStrategy(Main::dispatch);
  }

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("demo", DemoCommand::new);
    commands.put("run", RunCommand::new);
    commands.put("inspect", InspectCommand::new);
    commands.put("convert", ConvertCommand::new);
    commands.put("recipes", RecipesCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("serve", ServeCommand::new);
    commands.put("service", ServiceCommand::new);
    commands.put("publish", PublishCommand::new);
    commands.put("jobs", JobsCommand::new);
    commands.put("feed", FeedCommand::new);
    commands.put("tail", TailCommand::new);
    commands.put("transactions", TransactionsCommand::new);
    commands.put("completion", () -> new CompletionCommand(Main::parser));
    return commands;
  }

  private static int dispatch(CommandLine.ParseResult parsed) {
    if (!parsed.hasSubcommand()
        && !parsed.isUsageHelpRequested()
        && !parsed.isVersionHelpRequested()) {
      parsed.commandSpec().commandLine().usage(System.err);
      return WRONG_CALL;
    }
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (OutOfMemoryError e) {
      return report(e);
    }
  }

  private static int wrongCall(CommandLine.ParameterException fault, String[] args) {
    System.err.println("eegflow: " + fault.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(fault, fault.getCommandLine().getErr());
    System.err.println(
        "Try '" + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return WRONG_CALL;
  }

  private static int report(Throwable fault) {
    System.err.println(
        "eegflow: "
            + KafkaFaults.describe(fault).lines().map(Lines::oneLine).collect(joining("\n")));
    if (System.getenv("EEGFLOW_DEBUG") != null) {
      fault.printStackTrace(System.err);
    }
    return fault instanceof IllegalArgumentException ? WRONG_CALL : FAILED;
  }

  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"eegflow " + Version.NUMBER};
    }
  }
}

package org.eegflow.cli;

import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    description = "Prints a completion script for bash and zsh.",
    footer = {"", "Example, for ~/.bashrc or ~/.zshrc:", "  source <(eegflow completion)"})
record CompletionCommand(Supplier<CommandLine> everyCommand) implements Runnable {

  @Override
  public void run() {
    System.out.print(AutoComplete.bash("eegflow", everyCommand.get()));
    System.out.flush();
  }
}

package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import java.util.stream.Stream;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.NoSuchWindowException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever stops a command into a message and an exit status. */
final class Failures {
  static final int NOT_MET = 1;
  static final int BAD_INPUT = 2;

  private Failures() {}

  static int usage(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    if (args.length == 0) {
      command.usage(err);
      return BAD_INPUT;
    }
    err.println("error: " + problem.getMessage());
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  static int guarded(ParseResult parsed) {
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (OutOfMemoryError e) {
      return outOfMemory(parsed.commandSpec().commandLine().getErr());
    }
  }

  private static int outOfMemory(PrintWriter err) {
    err.println("error: out of memory; ask for less, or set NGRC_JAVA_OPTS=-Xmx2g");
    return BAD_INPUT;
  }

  static int execution(Exception thrown, CommandLine command, ParseResult parsed) {
    Throwable problem = thrown;
    // A parallel stream rethrows a copy, whose message starts with the original's class name.
    while (problem.getCause() != null
        && (problem instanceof UncheckedIOException
            || problem.getCause().toString().equals(problem.getMessage()))) {
      problem = problem.getCause();
    }
    PrintWriter err = command.getErr();
    if (Stream.iterate(problem, Objects::nonNull, Throwable::getCause)
        .anyMatch(OutOfMemoryError.class::isInstance)) {
      return outOfMemory(err);
    }
    if (problem instanceof GoalNotMetException
        || problem instanceof NoSuchWindowException
        || problem instanceof ModelFailedException) {
      err.println("error: " + problem.getMessage());
      return NOT_MET;
    }
    if (problem instanceof InvalidInputException
        || problem instanceof InvalidModelException
        || problem instanceof InvalidPathException) {
      err.println("error: " + problem.getMessage());
      return BAD_INPUT;
    }
    if (problem instanceof IOException io) {
      err.println("error: " + OutputFolder.withFinalNames(describe(io)));
      return BAD_INPUT;
    }
    if (System.getenv("NGRC_DEBUG") != null) {
      problem.printStackTrace(err);
    } else {
      String first = problem.toString().lines().findFirst().orElse("");
      err.println("error: a fault in ngrc itself: " + first + " (NGRC_DEBUG=1 shows where)");
    }
    return NOT_MET;
  }

  private static String describe(IOException problem) {
    String message = String.valueOf(problem.getMessage());
    if (problem instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    }
    if (problem instanceof AccessDeniedException) {
      return message + ": permission denied";
    }
    if (problem instanceof FileAlreadyExistsException || problem instanceof NotDirectoryException) {
      return message + ": a file is in the way of a folder";
    }
    return message;
  }
}

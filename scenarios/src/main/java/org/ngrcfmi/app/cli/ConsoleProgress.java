package org.ngrcfmi.app.cli;

import java.io.Console;
import java.io.PrintWriter;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.source.Progress;

/** Progress on standard error: a bar for each stage on a terminal, and otherwise a line. */
final class ConsoleProgress implements Progress, AutoCloseable {
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal = isTerminal();
  private @Nullable ProgressBar bar;

  ConsoleProgress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void begin(String stage, int total) {
    close();
    if (!terminal || total <= 1) {
      err.println(total > 1 ? stage + " (" + total + ")" : stage);
      return;
    }
    bar =
        new ProgressBarBuilder()
            .setTaskName("%-31s".formatted(stage))
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(100)
            .setMaxRenderedLength(WIDTH)
            .hideEta()
            .setConsumer(new Line())
            .build();
  }

  @Override
  public void advance() {
    if (bar != null) {
      bar.step();
      if (bar.getCurrent() == bar.getMax()) {
        close();
      }
    }
  }

  @Override
  public void warn(String message) {
    err.println((bar == null ? "" : "\r" + " ".repeat(WIDTH) + "\r") + "warning: " + message);
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  /** From Java 22 a console may exist without a terminal, and only a newer method tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** Redraws one line. The library's own consumer would load a terminal library to do so. */
  private final class Line implements ProgressBarConsumer {
    @Override
    public int getMaxRenderedLength() {
      return WIDTH;
    }

    @Override
    public void accept(String rendered) {
      err.print("\r" + rendered);
      err.flush();
    }

    @Override
    public void close() {
      err.println();
    }
  }
}

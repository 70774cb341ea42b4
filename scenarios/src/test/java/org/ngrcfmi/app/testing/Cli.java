package org.ngrcfmi.app.testing;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import org.ngrcfmi.app.cli.Main;

/** What one command did. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Fails with the command's messages unless it ended with that status. */
  public Cli expect(int expected) {
    if (status != expected) {
      throw new AssertionError("exit status " + status + ", not " + expected + "\n" + out + err);
    }
    return this;
  }
}

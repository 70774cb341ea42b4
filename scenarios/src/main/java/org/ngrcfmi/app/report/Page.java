package org.ngrcfmi.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The web view as one HTML document, with its styles and scripts inside it. */
public final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import \\{[^}]*\\} from \"\\./([\\w-]+\\.js)\";\n");
  private static final ObjectMapper MAPPER =
      new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  private static final String TEMPLATE =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="%s">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>ngrc</title>
      <link rel="icon" href="data:,">
      <style>%s</style>
      </head>
      <body>
      <main><noscript>This page needs JavaScript.</noscript></main>
      %s
      <script>%s</script>
      <script type="module">%s</script>
      </body>
      </html>
      """;

  private Page() {}

  /** The page that asks the server for its data. */
  public static String served() throws IOException {
    return html("'self'", "");
  }

  /** The page of one run, which its own policy forbids to make any request. */
  static String offline(RunView run) throws IOException {
    String data = json(run).replace("<", "\\u003c");
    return html("'none'", "<script type=\"application/json\" id=\"run\">" + data + "</script>");
  }

  /** Data as the page reads it. */
  public static String json(Object data) throws IOException {
    return MAPPER.writeValueAsString(data);
  }

  private static String html(String connections, String data) throws IOException {
    String style = text(UPLOT + "dist/uPlot.min.css") + text("page/style.css");
    String library =
        "/* uPlot\n" + text(UPLOT + "LICENSE") + "*/\n" + text(UPLOT + "dist/uPlot.iife.min.js");
    String script = joined("main.js", new HashSet<>());
    String policy =
        "default-src 'none'; base-uri 'none'; img-src data:; connect-src %s; style-src %s; script-src %s %s"
            .formatted(connections, hash(style), hash(library), hash(script));
    return TEMPLATE.formatted(policy, style, data, library, script);
  }

  /** A module after those that it imports, all in one scope. So their top-level names differ. */
  private static String joined(String module, Set<String> seen) throws IOException {
    if (!seen.add(module)) {
      return "";
    }
    var script = new StringBuilder();
    Matcher imports = IMPORT.matcher(text("page/" + module));
    while (imports.find()) {
      script.append(joined(imports.group(1), seen));
    }
    return script.append(imports.replaceAll("").replaceAll("(?m)^export ", "")).toString();
  }

  private static String text(String resource) throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(resource), resource)) {
      // A browser does the same before it checks a hash.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}

package org.ngrcfmi.app.web;

import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** The one way from a request to a file. Nothing outside the root is found, by a link either. */
record ServedFolder(Path root) {
  /** The folder with that id, which is its path from the root. */
  Path folder(String id) {
    return inside(root, id)
        .filter(Files::isDirectory)
        .orElseThrow(() -> new NotFoundResponse("There is no run or study '" + id + "' here."));
  }

  Optional<Path> file(Path folder, String name) {
    return inside(folder, name).filter(Files::isRegularFile);
  }

  Path requireFile(Path folder, String name) {
    return file(folder, name).orElseThrow(() -> new NotFoundResponse(name + " is missing."));
  }

  /** A message without this machine's path to the root. */
  String relative(Exception problem) {
    String message = String.valueOf(problem.getMessage());
    return inside(root, ".")
        .map(real -> message.replace(real + real.getFileSystem().getSeparator(), ""))
        .orElse(message);
  }

  private Optional<Path> inside(Path folder, String name) {
    try {
      // Checked before the file system is asked: on Windows, an absolute name can be a remote one.
      Path realRoot = root.toRealPath();
      Path wanted = folder.toRealPath().resolve(name).normalize();
      return wanted.startsWith(realRoot)
          ? Optional.of(wanted.toRealPath()).filter(real -> real.startsWith(realRoot))
          : Optional.empty();
    } catch (IOException | InvalidPathException absent) {
      return Optional.empty();
    }
  }
}

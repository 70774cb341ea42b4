package org.ngrcfmi.data;

/** A file or setting cannot be used. The message names the cause and is meant for the user. */
public final class InvalidInputException extends IllegalArgumentException {
  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}

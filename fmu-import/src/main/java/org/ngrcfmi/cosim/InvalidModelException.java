package org.ngrcfmi.cosim;

/** A model file, variable name or setting cannot be used. The message is meant for the user. */
public final class InvalidModelException extends IllegalArgumentException {
  public InvalidModelException(String message) {
    super(message);
  }

  public InvalidModelException(String message, Throwable cause) {
    super(message, cause);
  }
}

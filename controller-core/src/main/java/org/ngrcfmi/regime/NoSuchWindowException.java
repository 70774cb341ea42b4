package org.ngrcfmi.regime;

/** A scan holds no window of the kind requested. The message says what it holds instead. */
public final class NoSuchWindowException extends RuntimeException {
  NoSuchWindowException(String message) {
    super(message);
  }
}

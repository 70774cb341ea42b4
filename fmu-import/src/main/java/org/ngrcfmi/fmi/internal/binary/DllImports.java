package org.ngrcfmi.fmi.internal.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Reads which libraries a Windows DLL needs, since Windows does not say which one it misses. */
final class DllImports {
  private static final int PE_OFFSET = 0x3c;
  private static final int FILE_HEADER_SIZE = 24;
  private static final int PE32_PLUS = 0x20b;
  private static final int SECTION_SIZE = 40;
  private static final int DESCRIPTOR_SIZE = 20;
  private static final int DESCRIPTOR_NAME = 12;

  private final ByteBuffer file;
  private final int optionalHeader;
  private final int sections;
  private final int sectionCount;

  private DllImports(byte[] dll) {
    file = ByteBuffer.wrap(dll).order(ByteOrder.LITTLE_ENDIAN);
    int header = file.getInt(PE_OFFSET);
    sectionCount = file.getChar(header + 6);
    optionalHeader = header + FILE_HEADER_SIZE;
    sections = optionalHeader + file.getChar(header + 20);
  }

  /** The names in the import table; none if the file is no DLL. */
  static List<String> of(byte[] dll) {
    try {
      return new DllImports(dll).names();
    } catch (IndexOutOfBoundsException damaged) {
      return List.of();
    }
  }

  private List<String> names() {
    int importDirectory = optionalHeader + (file.getChar(optionalHeader) == PE32_PLUS ? 120 : 104);
    List<String> names = new ArrayList<>();
    for (int at = position(file.getInt(importDirectory)) + DESCRIPTOR_NAME;
        file.getInt(at) != 0;
        at += DESCRIPTOR_SIZE) {
      names.add(text(position(file.getInt(at))));
    }
    return names;
  }

  /** Where in the file an address of the loaded image lies. */
  private int position(int address) {
    for (int i = 0; i < sectionCount; i++) {
      int section = sections + i * SECTION_SIZE;
      int offset = address - file.getInt(section + 12);
      if (offset >= 0 && offset < file.getInt(section + 16)) {
        return file.getInt(section + 20) + offset;
      }
    }
    throw new IndexOutOfBoundsException(address);
  }

  private String text(int start) {
    StringBuilder text = new StringBuilder();
    for (int at = start; file.get(at) != 0; at++) {
      text.append((char) (file.get(at) & 0xff));
    }
    return text.toString();
  }
}

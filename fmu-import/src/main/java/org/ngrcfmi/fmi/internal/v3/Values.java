package org.ngrcfmi.fmi.internal.v3;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;

/**
 * Gets and sets an instance's variables. FMI 3 moves whole arrays, so this remembers what each one
 * was set to.
 */
final class Values {
  private final Component component;
  private final Variables variables;
  private final Map<Long, Slot> written = new HashMap<>();
  private final Map<Long, Texts> texts = new HashMap<>();
  private final Map<Long, Transfer> digits = new HashMap<>();

  Values(Component component, Variables variables) {
    this.component = component;
    this.variables = variables;
  }

  /** The bits of a numeric array's elements. */
  private static final class Slot {
    final Array array;
    final long[] bits;
    boolean written;

    Slot(Array array) {
      this.array = array;
      bits = new long[array.size()];
    }
  }

  /** One call, for arrays of one type. */
  private final class Transfer {
    private final ValueType type;
    private final Slot[] slots;
    private final Routine routine;
    private final Buffer references;
    private final Buffer values;
    private final int length;
    private final Supplier<String> shown;

    Transfer(String verb, List<Slot> members) {
      slots = members.toArray(Slot[]::new);
      type = slots[0].array.type();
      routine = component.routine(type.function(verb));
      references =
          component.integers(
              members.stream().mapToInt(slot -> (int) slot.array.reference()).toArray());
      length = members.stream().mapToInt(slot -> slot.bits.length).sum();
      values = component.allocate(length);
      shown =
          () ->
              IntStream.range(0, length)
                  .mapToObj(i -> type.text(type.load(values.bytes(), i)))
                  .toList()
                  .toString();
    }

    void set() {
      component.requireOpen();
      int at = 0;
      for (Slot slot : slots) {
        for (long bits : slot.bits) {
          type.store(values.bytes(), at++, bits);
        }
      }
      routine.transfer(references, slots.length, values, length, shown);
    }

    void get() {
      routine.transfer(references, slots.length, values, length, shown);
      int at = 0;
      for (Slot slot : slots) {
        for (int i = 0; i < slot.bits.length; i++) {
          slot.bits[i] = type.load(values.bytes(), at++);
        }
      }
    }
  }

  /** The element at a position of a port. */
  private record Cell(int position, Slot slot, int index) {}

  Model.Input setter(List<Variable> port, Predicate<Variable> only) {
    Cell[] cells = cells(port, only, this::written);
    Transfer[] transfers = transfers("Set", cells);
    return source -> {
      for (Cell cell : cells) {
        put(cell.slot, cell.index, cell.slot.array.type().bits(source[cell.position]));
      }
      for (Transfer transfer : transfers) {
        transfer.set();
      }
    };
  }

  Model.Output getter(List<Variable> port) {
    Map<Long, Slot> slots = new HashMap<>();
    Cell[] cells =
        cells(
            port,
            variable -> true,
            array -> slots.computeIfAbsent(array.reference(), reference -> new Slot(array)));
    Transfer[] transfers = transfers("Get", cells);
    return (target, offset) -> {
      for (Transfer transfer : transfers) {
        transfer.get();
      }
      for (Cell cell : cells) {
        target[offset + cell.position] = cell.slot.array.type().number(cell.slot.bits[cell.index]);
      }
    };
  }

  String text(Variable variable) {
    Array.Element place = variables.place(variable);
    Array array = place.array();
    if (array.type().kind == Variable.Type.STRING) {
      return texts(array).get().get(place.index());
    }
    Transfer transfer =
        digits.computeIfAbsent(
            array.reference(), reference -> new Transfer("Get", List.of(new Slot(array))));
    transfer.get();
    return array.type().text(transfer.slots[0].bits[place.index()]);
  }

  void setText(Variable variable, String value) {
    Array.Element place = variables.place(variable);
    if (place.array().type().kind == Variable.Type.STRING) {
      texts(place.array()).set(place.index(), value);
      return;
    }
    Slot slot = written(place.array());
    put(slot, place.index(), new BigInteger(value).longValue());
    new Transfer("Set", List.of(slot)).set();
  }

  /** The other elements must keep their values, so those that are not declared are read once. */
  private void put(Slot slot, int index, long bits) {
    if (!slot.written && slot.bits.length > 1 && slot.array.start().isEmpty()) {
      new Transfer("Get", List.of(slot)).get();
    }
    slot.written = true;
    slot.bits[index] = bits;
  }

  private Texts texts(Array array) {
    return texts.computeIfAbsent(array.reference(), reference -> new Texts(component, array));
  }

  private Slot written(Array array) {
    return written.computeIfAbsent(
        array.reference(),
        reference -> {
          var slot = new Slot(array);
          for (int i = 0; i < array.start().size(); i++) {
            Object start = array.start().get(i);
            slot.bits[i] =
                start instanceof Double real
                    ? array.type().bits(real)
                    : start instanceof Number whole
                        ? whole.longValue()
                        : start.equals(true) ? 1 : 0;
          }
          return slot;
        });
  }

  private Cell[] cells(List<Variable> port, Predicate<Variable> only, Function<Array, Slot> slots) {
    return IntStream.range(0, port.size())
        .filter(i -> only.test(port.get(i)))
        .mapToObj(
            i -> {
              Array.Element place = variables.place(port.get(i));
              return new Cell(i, slots.apply(place.array()), place.index());
            })
        .toArray(Cell[]::new);
  }

  private Transfer[] transfers(String verb, Cell[] cells) {
    return Stream.of(cells)
        .map(Cell::slot)
        .distinct()
        .collect(
            Collectors.groupingBy(slot -> slot.array.type(), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(slots -> new Transfer(verb, slots))
        .toArray(Transfer[]::new);
  }
}

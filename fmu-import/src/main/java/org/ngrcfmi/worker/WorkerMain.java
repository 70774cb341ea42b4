package org.ngrcfmi.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.InstanceStatus;
import org.ngrcfmi.worker.Message.Kind;

/** A worker process. It talks over a socket, which leaves its standard streams to the FMUs. */
final class WorkerMain {
  private final SocketChannel channel;
  private final SharedMemory shared;
  private String jobClass = "";
  private byte[] configuration = {};
  private @Nullable Job job;

  private WorkerMain(SocketChannel channel, SharedMemory shared) {
    this.channel = channel;
    this.shared = shared;
  }

  /** The only argument is the worker's private folder. */
  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    Thread lifeline = new Thread(() -> outliveNoParent(folder), "lifeline");
    lifeline.setDaemon(true);
    lifeline.start();
    // Every job reads and loads an FMU, and the parent is usually still busy with something else.
    for (Binding binding : Binding.all()) {
      binding
          .slowClasses()
          .forEach(type -> new Thread(() -> preload(type.getName()), "preload").start());
    }
    ProcessGroup.lead();
    try (SocketChannel channel = Rendezvous.join(folder)) {
      SharedMemory shared = new SharedMemory(folder);
      InstanceStatus.reportTo(shared.bytes);
      new WorkerMain(channel, shared).serve();
    } catch (IOException parentIsGone) {
      vanish(folder);
    }
  }

  private static void preload(String name) {
    try {
      Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The parent never writes to standard input, which closes when it is done or ends in any way. */
  private static void outliveNoParent(Path folder) {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("lost the parent process: " + e.getMessage());
    }
    vanish(folder);
  }

  private static synchronized void vanish(Path folder) {
    // The main thread may still be unpacking; it cannot once the folder has another name.
    Path doomed = Path.of(folder + "-gone");
    Scratch.remove(folder.toFile().renameTo(doomed.toFile()) ? doomed : folder);
    Scratch.remove(folder);
    try {
      ProcessGroup.kill(ProcessHandle.current().pid());
    } finally {
      // JNA cannot load without the folder, but then no FMU has run either.
      Runtime.getRuntime().halt(1);
    }
  }

  private void serve() throws IOException {
    while (true) {
      Message request = Message.receive(channel);
      switch (request.kind) {
        case JOB_CLASS -> jobClass = request.text();
        case CONFIGURATION -> configuration = request.body;
        default -> answer(request).send(channel);
      }
    }
  }

  private Message answer(Message request) throws IOException {
    OutputStream output = shared.output(channel);
    try {
      if (request.kind == Kind.TASK) {
        job().run(Integer.parseInt(request.text()), output);
      } else {
        endJob();
      }
      return Message.of(Kind.DONE, "");
    } catch (InvocationTargetException e) {
      return report(e.getTargetException());
    } catch (IOException | ReflectiveOperationException | RuntimeException | Error e) {
      return report(e);
    } finally {
      output.flush();
    }
  }

  private Job job() throws ReflectiveOperationException {
    if (job == null) {
      Constructor<? extends Job> constructor =
          Class.forName(jobClass).asSubclass(Job.class).getDeclaredConstructor(byte[].class);
      constructor.setAccessible(true);
      job = constructor.newInstance((Object) configuration);
    }
    return job;
  }

  private void endJob() {
    Job ending = job;
    job = null;
    if (ending != null) {
      ending.close();
    }
  }

  private static Message report(Throwable problem) throws IOException {
    if (problem instanceof ModelFailedException failure) {
      return Message.of(failure);
    }
    if (problem instanceof IllegalArgumentException) {
      return Message.of(Kind.BAD_INPUT, String.valueOf(problem.getMessage()));
    }
    StringWriter trace = new StringWriter();
    problem.printStackTrace(new PrintWriter(trace));
    return Message.of(Kind.BROKEN, trace.toString());
  }
}

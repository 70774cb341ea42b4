package Parts "A library of components"
  connector Port
    Real head;
    flow Real q;
  end Port;

  model Vessel
    parameter Real area = 1;
    Port port;
  equation
    area*der(port.head) = port.q;
  end Vessel;

  model Outlet "Its flow is the root of a cubic, so that the plant has an algebraic loop"
    Port port;
  equation
    port.q + port.q^3 = port.head;
  end Outlet;

  model Pump
    input Real speed;
    Port port;
  equation
    port.q = -speed;
  end Pump;

  annotation(version = "1.2.0");
end Parts;

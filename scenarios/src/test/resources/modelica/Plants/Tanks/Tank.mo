within Plants.Tanks;
model Tank "Library components, an initial equation, a table, C code and an algebraic loop"
  import Parts.Vessel;
  input Real 'opening "in" */ %'(min = 0, max = 1, start = 0.5);
  output Real level[1] = {vessel.port.head};
  Vessel vessel;
  Parts.Outlet outlet;
  Parts.Pump pump(speed = efficiency()*lookUp('opening "in" */ %'));
protected
  function efficiency
    output Real share;
    external "C" annotation(Include = "#include \"efficiency.c\"");
  end efficiency;

  function lookUp
    input Real x;
    output Real y;
  protected
    constant Real table[3, 2] = [0, 0; 0.5, 2; 1, 3];
    Integer i = if x < table[2, 1] then 1 else 2;
  algorithm
    y := table[i, 2] + (x - table[i, 1])*(table[i + 1, 2] - table[i, 2])/(table[i + 1, 1] - table[i, 1]);
  end lookUp;
initial equation
  der(vessel.port.head) = 0;
equation
  connect(pump.port, vessel.port);
  connect(vessel.port, outlet.port);
end Tank;

package Development "Plants of the verdict's benchmark. Each parameter that is 0 is a defect that a pair may switch on."
  model Room "A heated room with a slow sensor, in the sun"
    input Real heat(min = 0, max = 1, start = 0.4);
    input Real sun(unit = "W/m2", min = 0, max = 800, start = 0);
    output Real T(unit = "K", start = 293, fixed = true);
    parameter Real C = 4e5, UA = 200, P = 4000, window = 2, lag = 60;
    parameter Real outside(unit = "K") = 285;
    parameter Real stages = 0 "The heater has only so many levels";
    parameter Real door = 0 "A loss of heat for ten minutes in every four hours";
    Real air(start = 293, fixed = true);
  equation
    C*der(air) = P*noEvent(if stages > 0 then floor(stages*heat + 0.5)/stages else heat) + window*sun
      - UA*(air - outside) - door*noEvent(if sin(time*6.2832/14400) > 0.9914 then 1 else 0);
    lag*der(T) = air - T;
  end Room;

  model Vessel "A tank with a pump and a draw"
    input Real pump(min = 0, max = 1, start = 0.4);
    input Real draw(min = 0.35, max = 0.65, start = 0.5);
    output Real level(start = 1, fixed = true);
    parameter Real area = 20, capacity = 1.25, lag = 2;
    parameter Real reversed = 0 "1 wires the pump the wrong way round";
    Real inflow(start = 0.5, fixed = true);
  equation
    lag*der(inflow) = capacity*(pump + reversed*(1 - 2*pump)) - inflow;
    area*der(level) = inflow - draw*level/(level^2 + 1e-4)^0.25;
  end Vessel;

  model Creep "A lag with a slow side effect z"
    input Real u(min = -5, max = 5, start = 0);
    output Real y(start = 0, fixed = true), z(start = z_start, fixed = true);
    parameter Real tau = 10, decay = 0.003, z_start = 0;
    parameter Real growth = 0 "Makes z unstable if it is above the decay";
    parameter Real kick = 0 "Throws z up at the start";
  equation
    tau*der(y) = u - y - 0.004*z;
    der(z) = (growth - decay)*z + 0.003*y + kick*(1 - time)*exp(-time);
  end Creep;
end Development;

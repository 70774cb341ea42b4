package HeldOut "Further plants of the verdict's benchmark. Each parameter that is 0 is a defect that a pair may switch on."
  model Mixer "Hot and cold water in a tank that drains"
    input Real hot(min = 0, max = 1, start = 0.35), cold(min = 0, max = 1, start = 0.35);
    output Real level(start = 1, fixed = true), T(unit = "degC", start = 40, fixed = true);
    parameter Real area = 30, outlet = 0.7;
    parameter Real Thot(unit = "degC") = 70, Tcold(unit = "degC") = 10;
    parameter Real fouling = 0 "How fast the hot valve clogs, per second";
    Real inflow = hot/(1 + fouling*time);
  equation
    area*der(level) = inflow + cold - outlet*level/(level^2 + 1e-4)^0.25;
    area*(level + 0.2)*der(T) = inflow*(Thot - T) + cold*(Tcold - T);
  end Mixer;

  model Belt "A conveyor with its position and an energy meter"
    input Real force(min = -400, max = 1000, start = 100);
    output Real speed(start = 1, fixed = true), position(start = 0, fixed = true), energy(start = 0, fixed = true);
    parameter Real mass = 500, drag = 100, lag = 0.1;
    parameter Real sway = 0 "The growth rate of a swinging load that no sensor sees";
    Real pull(start = 100, fixed = true), swing(start = 1e-3, fixed = true), swingRate(start = 0, fixed = true);
  equation
    lag*der(pull) = force - pull;
    mass*der(speed) = pull - drag*speed + swing;
    der(position) = speed;
    der(energy) = pull*speed;
    der(swing) = swingRate;
    der(swingRate) = 2*sway*swingRate - swing;
  end Belt;

  model Exchanger "Steam heats a stream, in three stages"
    input Real valve(min = 0, max = 1, start = 0.4);
    input Real inlet(unit = "degC", min = 12, max = 22, start = 17);
    output Real T(unit = "degC", start = 45, fixed = true);
    parameter Real gain = 70, wall = 30, passage = 12, probe = 4;
    parameter Real backlash = 0 "Play between the valve's stem and its plug";
    Real plug(start = 0.4, fixed = true), heat(start = 28, fixed = true), outlet(start = 45, fixed = true);
  equation
    0.2*der(plug) = noEvent(max(0, valve - plug - backlash) + min(0, valve - plug + backlash));
    wall*der(heat) = gain*plug - heat;
    passage*der(outlet) = inlet + heat - outlet;
    probe*der(T) = outlet - T;
  end Exchanger;
end HeldOut;

model Lorenz "The Lorenz system"
  parameter Real sigma = 10 "Prandtl number";
  parameter Real beta = 8/3 "Geometric factor";
  parameter Real x_start(unit = "1") = 1 "Start value of x";
  parameter Real y_start(unit = "1") = 1 "Start value of y";
  parameter Real z_start(unit = "1") = 100 "Start value of z";

  input Real rho(unit = "1", start = 100.5) "Relative Rayleigh number";
  input Real F_x(unit = "1/s", start = 0) "Force added to the derivative of x";
  input Real F_y(unit = "1/s", start = 0) "Force added to the derivative of y";
  input Real F_z(unit = "1/s", start = 0) "Force added to the derivative of z";

  output Real x(unit = "1", start = x_start, fixed = true) "Rate of convection";
  output Real y(unit = "1", start = y_start, fixed = true) "Horizontal temperature difference";
  output Real z(unit = "1", start = z_start, fixed = true)
    "Distortion of the vertical temperature profile";
equation
  der(x) = sigma*(y - x) + F_x;
  der(y) = x*(rho - z) - y + F_y;
  der(z) = x*y - beta*z + F_z;
  annotation(experiment(StopTime = 25, Interval = 0.005, Tolerance = 1e-10));
end Lorenz;

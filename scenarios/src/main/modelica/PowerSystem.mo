model PowerSystem "A small power system whose voltage collapses as reactive demand rises"
  parameter Real M = 0.01464 "Generator inertia";
  parameter Real d_m = 0.05 "Generator damping";
  parameter Real P_m = 1 "Mechanical power";
  parameter Real E_m = 1.05 "Generator voltage";
  parameter Real Y_m = 5 "Admittance from generator to load";
  parameter Real E_0 = 1 "Voltage of the infinite bus";
  parameter Real Y_0 = 3.33 "Admittance from infinite bus to load";
  parameter Real theta_0 = 0 "Angle of that admittance";
  parameter Real C = 3.5 "Capacitor at the load";
  parameter Real P_0 = 0.6 "Constant real power of the motor";
  parameter Real Q_0 = 1.3 "Constant reactive power of the motor";
  parameter Real P_1 = 0 "Real power demand";
  parameter Real K_pw = 0.4 "Real power of the motor by frequency";
  parameter Real K_pv = 0.3 "Real power of the motor by voltage";
  parameter Real K_qw = -0.03 "Reactive power of the motor by frequency";
  parameter Real K_qv = -2.8 "Reactive power of the motor by voltage";
  parameter Real K_qv2 = 2.1 "Reactive power of the motor by squared voltage";
  parameter Real T = 8.5 "Time constant of the motor";

  parameter Real delta_m_start(unit = "rad") = 0.17 "Start value of delta_m";
  parameter Real omega_start(unit = "rad/s") = 0.05 "Start value of omega";
  parameter Real delta_start(unit = "rad") = 0.05 "Start value of delta";
  parameter Real V_start(unit = "1") = 0.83 "Start value of V";

  input Real Q1(unit = "1", start = 2.9894) "Reactive power demand, per unit";
  input Real F_delta_m(unit = "rad/s", start = 0) "Force added to the derivative of delta_m";
  input Real F_omega(unit = "rad/s2", start = 0) "Force added to the derivative of omega";
  input Real F_delta(unit = "rad/s", start = 0) "Force added to the derivative of delta";
  input Real F_V(unit = "1/s", start = 0) "Force added to the derivative of V";

  output Real delta_m(unit = "rad", start = delta_m_start, fixed = true) "Generator rotor angle";
  output Real omega(unit = "rad/s", start = omega_start, fixed = true) "Generator rotor speed";
  output Real delta(unit = "rad", start = delta_start, fixed = true) "Load voltage angle";
  output Real V(unit = "1", start = V_start, fixed = true) "Load voltage, per unit";
protected
  parameter Real scale = sqrt(1 + (C/Y_0)^2 - 2*C/Y_0*cos(theta_0));
  parameter Real E_th = E_0/scale "Thevenin voltage of the infinite bus and the capacitor";
  parameter Real Y_th = Y_0*scale "Their Thevenin admittance";
  Real P "Real power that reaches the load";
  Real Q "Reactive power that reaches the load";
equation
  // Generator
  der(delta_m) = omega + F_delta_m;
  M*(der(omega) - F_omega) = P_m - d_m*omega - E_m*Y_m*V*sin(delta_m - delta);

  // Network
  P = E_m*Y_m*V*sin(delta_m - delta) - E_th*Y_th*V*sin(delta);
  Q = E_m*Y_m*V*cos(delta_m - delta) + E_th*Y_th*V*cos(delta) - (Y_th + Y_m)*V^2;

  // Load: an induction motor beside a constant demand
  K_qw*(der(delta) - F_delta) = Q - Q_0 - Q1 - K_qv*V - K_qv2*V^2;
  T*K_qw*K_pv*(der(V) - F_V) = K_pw*K_qv2*V^2 + (K_pw*K_qv - K_qw*K_pv)*V
    + K_qw*(P - P_0 - P_1) - K_pw*(Q - Q_0 - Q1);
  annotation(experiment(StopTime = 100, Interval = 0.05, Tolerance = 1e-7));
end PowerSystem;

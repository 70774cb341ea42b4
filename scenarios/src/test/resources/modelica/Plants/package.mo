within;
package Plants
  model Decay
    output Real x(start = 1, fixed = true);
  equation
    der(x) = -x;
  end Decay;

  annotation(uses(Parts(version = "1.2.0")));
end Plants;

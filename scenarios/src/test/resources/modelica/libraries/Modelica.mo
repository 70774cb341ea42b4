package Modelica "Stands in for the standard library: only the connector types that tests need"
  package Blocks
    package Interfaces
      connector RealInput = input Real;
      connector RealOutput = output Real;
      connector BooleanInput = input Boolean;
      connector BooleanOutput = output Boolean;
      connector IntegerInput = input Integer;
      connector IntegerOutput = output Integer;
    end Interfaces;
  end Blocks;
end Modelica;

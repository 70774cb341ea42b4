<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Probe" instantiationToken="{probe3}" generationTool="probe.c">
  <ModelExchange modelIdentifier="probe"/>
  <CoSimulation modelIdentifier="probe" canHandleVariableCommunicationStepSize="true" hasEventMode="true" mightReturnEarlyFromDoStep="true"/>
  <UnitDefinitions>
    <Unit name="m"><BaseUnit m="1"/></Unit>
  </UnitDefinitions>
  <TypeDefinitions>
    <Float64Type name="Length" unit="m" max="100"/>
    <EnumerationType name="Gear"><Item name="low" value="1"/><Item name="high" value="2"/></EnumerationType>
  </TypeDefinitions>
  <DefaultExperiment startTime="0" stopTime="1" stepSize="0.1"/>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent"/>
    <UInt64 name="n" valueReference="1" causality="structuralParameter" variability="fixed" start="2" min="1" max="8"/>
    <Float64 name="x" valueReference="2" causality="output" initial="exact" declaredType="Length" start="0"><Dimension valueReference="1"/><Alias name="position"/></Float64>
    <Float64 name="der(x)" valueReference="3" derivative="2"><Dimension valueReference="1"/></Float64>
    <Float64 name="u" valueReference="4" causality="input" start="0" min="-5" max="5"><Dimension valueReference="1"/></Float64>
    <Float64 name="k" valueReference="5" causality="parameter" start="1 2"><Dimension valueReference="1"/></Float64>
    <Float64 name="period" valueReference="6" causality="parameter" start="INF"/>
    <Float64 name="longest" valueReference="7" causality="parameter" start="INF"/>
    <Float64 name="endTime" valueReference="8" causality="parameter" start="INF"/>
    <Int32 name="ticks" valueReference="9"/>
    <String name="resources" valueReference="10"/>
    <String name="name" valueReference="11"/>
    <Int32 name="events" valueReference="12"/>
    <Float64 name="gap" valueReference="13"/>
    <Float32 name="Float32_in" valueReference="20" causality="parameter" variability="tunable" start="0"/>
    <Float32 name="Float32_out" valueReference="21" variability="discrete"/>
    <Int8 name="Int8_in" valueReference="22" causality="parameter" variability="tunable" start="0"/>
    <Int8 name="Int8_out" valueReference="23" variability="discrete"/>
    <UInt8 name="UInt8_in" valueReference="24" causality="parameter" variability="tunable" start="0"/>
    <UInt8 name="UInt8_out" valueReference="25" variability="discrete"/>
    <Int16 name="Int16_in" valueReference="26" causality="parameter" variability="tunable" start="0"/>
    <Int16 name="Int16_out" valueReference="27" variability="discrete"/>
    <UInt16 name="UInt16_in" valueReference="28" causality="parameter" variability="tunable" start="0"/>
    <UInt16 name="UInt16_out" valueReference="29" variability="discrete"/>
    <Int32 name="Int32_in" valueReference="30" causality="parameter" variability="tunable" start="0"/>
    <Int32 name="Int32_out" valueReference="31" variability="discrete"/>
    <UInt32 name="UInt32_in" valueReference="32" causality="parameter" variability="tunable" start="0"/>
    <UInt32 name="UInt32_out" valueReference="33" variability="discrete"/>
    <Int64 name="Int64_in" valueReference="34" causality="parameter" variability="tunable" start="0"/>
    <Int64 name="Int64_out" valueReference="35" variability="discrete"/>
    <UInt64 name="UInt64_in" valueReference="36" causality="parameter" variability="tunable" start="0"/>
    <UInt64 name="UInt64_out" valueReference="37" variability="discrete"/>
    <Boolean name="Boolean_in" valueReference="38" causality="parameter" variability="tunable" start="false"/>
    <Boolean name="Boolean_out" valueReference="39" variability="discrete"/>
    <Enumeration name="gear" valueReference="40" causality="parameter" variability="tunable" declaredType="Gear" start="1"/>
    <Binary name="blob" valueReference="42" causality="parameter"><Start value=""/></Binary>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="2" dependencies=""/>
    <ContinuousStateDerivative valueReference="3"/>
    <EventIndicator valueReference="13"/>
  </ModelStructure>
</fmiModelDescription>

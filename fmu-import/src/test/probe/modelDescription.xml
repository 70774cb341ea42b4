<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="Probe" guid="{probe}" generationTool="probe.c" numberOfEventIndicators="1">
  <ModelExchange modelIdentifier="probe"/>
  <CoSimulation modelIdentifier="probe" canHandleVariableCommunicationStepSize="true"/>
  <UnitDefinitions>
    <Unit name="m"/>
  </UnitDefinitions>
  <TypeDefinitions>
    <SimpleType name="Length"><Real unit="m" min="-INF" max="100"/></SimpleType>
    <SimpleType name="Fault">
      <Enumeration>
        <Item name="none" value="1"/>
        <Item name="warn" value="2"/>
        <Item name="stop" value="3"/>
        <Item name="reject" value="4"/>
        <Item name="fail" value="5"/>
        <Item name="die" value="6"/>
        <Item name="abort" value="7"/>
        <Item name="exit" value="8"/>
        <Item name="segfault" value="9"/>
        <Item name="hang" value="10"/>
        <Item name="chatter" value="11"/>
        <Item name="shout" value="12"/>
        <Item name="spawn" value="13"/>
      </Enumeration>
    </SimpleType>
  </TypeDefinitions>
  <DefaultExperiment startTime="0" stopTime="1" stepSize="0.1"/>
  <ModelVariables>
    <ScalarVariable name="x" valueReference="0" causality="output" initial="exact" description="The state"><Real declaredType="Length" start="1"/></ScalarVariable>
    <ScalarVariable name="der(x)" valueReference="1"><Real derivative="1"/></ScalarVariable>
    <ScalarVariable name="z" valueReference="5" initial="exact"><Real start="1"/></ScalarVariable>
    <ScalarVariable name="der(der(y))" valueReference="6"><Real derivative="3"/></ScalarVariable>
    <ScalarVariable name="steps" valueReference="0"><Integer/></ScalarVariable>
    <ScalarVariable name="twiceN" valueReference="3" causality="output" variability="discrete"><Integer/></ScalarVariable>
    <ScalarVariable name="wasOn" valueReference="1" causality="output" variability="discrete"><Boolean/></ScalarVariable>
    <ScalarVariable name="x[1,2]" valueReference="0"><Real/></ScalarVariable>
    <ScalarVariable name="u" valueReference="2" causality="input"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="n" valueReference="1" causality="input" variability="discrete"><Integer start="0"/></ScalarVariable>
    <ScalarVariable name="on" valueReference="0" causality="input" variability="discrete"><Boolean start="false"/></ScalarVariable>
    <ScalarVariable name="k" valueReference="3" causality="parameter" variability="tunable"><Real start="1"/></ScalarVariable>
    <ScalarVariable name="stiffness" valueReference="7" causality="parameter" variability="fixed"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="floor" valueReference="8" causality="parameter" variability="fixed"><Real start="-1e9"/></ScalarVariable>
    <ScalarVariable name="period" valueReference="9" causality="parameter" variability="fixed"><Real start="INF"/></ScalarVariable>
    <ScalarVariable name="stepFloor" valueReference="10" causality="parameter" variability="fixed"><Real start="-1e9"/></ScalarVariable>
    <ScalarVariable name="last" valueReference="4294967295" causality="parameter" variability="fixed"><Real start="7"/></ScalarVariable>
    <ScalarVariable name="fault" valueReference="2" causality="parameter" variability="fixed"><Enumeration declaredType="Fault" start="1"/></ScalarVariable>
    <ScalarVariable name="faultTime" valueReference="4" causality="parameter" variability="fixed"><Real start="INF"/></ScalarVariable>
    <ScalarVariable name="label" valueReference="0" causality="parameter" variability="fixed"><String start="probe"/></ScalarVariable>
    <ScalarVariable name="resources" valueReference="1" variability="discrete"><String/></ScalarVariable>
    <ScalarVariable name="instances" valueReference="4" variability="discrete"><Integer/></ScalarVariable>
    <ScalarVariable name="bounces" valueReference="5" variability="discrete"><Integer/></ScalarVariable>
    <ScalarVariable name="ticks" valueReference="6" variability="discrete"><Integer/></ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs><Unknown index="1"/><Unknown index="6"/><Unknown index="7"/></Outputs>
    <Derivatives><Unknown index="2"/><Unknown index="4"/></Derivatives>
  </ModelStructure>
</fmiModelDescription>

<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Hello</name>
    <type>FOM</type>
  </modelIdentification>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Greeting</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>Receive</order>
        <parameter>
          <name>sender</name>
          <dataType>Utf8Text</dataType>
        </parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
  <dataTypes>
    <arrayDataTypes>
      <arrayData>
        <name>Utf8Text</name>
        <dataType>HLAoctet</dataType>
        <cardinality>Dynamic</cardinality>
        <encoding>The bytes alone, with no count</encoding>
      </arrayData>
    </arrayDataTypes>
  </dataTypes>
</objectModel>

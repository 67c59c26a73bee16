<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Engagement</name>
    <type>FOM</type>
    <description>An aircraft fires at a tank. Sent without a time, each of these goes in receive order.</description>
  </modelIdentification>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Report</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <semantics>A routine report, numbered by its sender.</semantics>
        <parameter>
          <name>reportNumber</name>
          <dataType>HLAinteger32BE</dataType>
        </parameter>
      </interactionClass>
      <interactionClass>
        <name>Fire</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <semantics>The aircraft has fired this shot.</semantics>
        <parameter>
          <name>fireNumber</name>
          <dataType>HLAinteger32BE</dataType>
        </parameter>
      </interactionClass>
      <interactionClass>
        <name>Hit</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>TimeStamp</order>
        <semantics>The shot of this number has hit the tank.</semantics>
        <parameter>
          <name>hitNumber</name>
          <dataType>HLAinteger32BE</dataType>
        </parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
</objectModel>

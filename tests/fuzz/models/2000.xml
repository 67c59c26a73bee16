<!DOCTYPE objectModel SYSTEM "HLA.dtd">
<objectModel DTDversion="1516.2" name="Harbour">
<objects><objectClass name="HLAobjectRoot">
<attribute name="HLAprivilegeToDeleteObject" dataType="NA" dimensions="NA" transportation="HLAreliable" order="TimeStamp"/>
<objectClass name="Buoy"><attribute name="Light" transportation="HLAbestEffort" order="Receive" dimensions="X Depth"/>
<attribute name="Bell" space="Sea"/></objectClass></objectClass></objects>
<interactions><interactionClass name="HLAinteractionRoot" order="Receive">
<interactionClass name="Horn" transportation="Flags" order="TimeStamp" dimensions="X"><parameter name="Blasts"/></interactionClass>
</interactionClass></interactions>
<dimensions><dimension name="X" upperBound="100"/><dimension name="Depth" upperBound="9" value="[0..3)"/></dimensions>
<routingSpace name="Sea"><dimension name="East"/></routingSpace>
<transportations><transportation name="Flags"/></transportations>
<switches autoProvide="Enabled" attributeScopeAdvisory="Disabled"/>
</objectModel>

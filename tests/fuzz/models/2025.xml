<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2025" xmlns:x="urn:x"><!-- A harbour -->
<objects><objectClass><name>HLAobjectRoot</name>
<objectClass><name>Ship</name><dimensions><dimension>X</dimension></dimensions>
<directedInteraction><name>Hail</name></directedInteraction>
<attribute><name>Draught</name><dataType>Metres</dataType><transportation>Radio</transportation><order>TimeStamp</order></attribute>
<objectClass><name><![CDATA[Tug]]></name><attribute x:note="1"><name>Pull</name><order>Receive</order></attribute></objectClass>
</objectClass></objectClass></objects>
<interactions><interactionClass><name>HLAinteractionRoot</name>
<interactionClass><name>Hail</name><dimensions><dimension>Band</dimension></dimensions><transportation>HLAbestEffort</transportation>
<order>Receive</order><parameter><name>Words</name><dataType>Text</dataType></parameter></interactionClass>
</interactionClass></interactions>
<dimensions><dimension><name>X</name><upperBound>100</upperBound><value>Excluded</value></dimension>
<dimension><name>Band</name><upperBound>8</upperBound><value>[2..4)</value></dimension></dimensions>
<transportations><transportation><name>Radio</name><reliable>No</reliable></transportation></transportations>
<switches><autoProvide isEnabled="true"/><allowRelaxedDDM isEnabled="false"/><automaticResignAction resignAction="DeleteObjects"/></switches>
<updateRates><updateRate><name>Slow</name><rate>0.5</rate></updateRate></updateRates>
</objectModel>

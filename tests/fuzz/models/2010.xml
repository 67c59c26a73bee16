<?xml version="1.0" encoding="ISO-8859-1"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
<objects><objectClass><name>HLAobjectRoot</name>
<objectClass><name>Ship</name><objectClass><name>Ferry</name>
<attribute><name>Cars</name><dimensions><dimension>Y</dimension></dimensions><transportation>HLAreliable</transportation></attribute>
</objectClass></objectClass>
<objectClass><name>HLAmanager</name><objectClass><name>HLAfederate</name><attribute><name>Flag</name></attribute></objectClass></objectClass>
</objectClass></objects>
<dimensions><dimension><name>Y</name><upperBound>50</upperBound><value>7</value></dimension></dimensions>
<switches><serviceReporting isEnabled="1"/><automaticResignAction>NoAction</automaticResignAction></switches>
<updateRates><updateRate><name>Slow</name><rate>0.5</rate></updateRate></updateRates>
</objectModel>

<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eadheader><eadid>N-12</eadid></eadheader>
  <archdesc level="collection">
    <did><unittitle>Nachlass Berg</unittitle><origination><persname>Berg, Otto</persname></origination></did>
    <dsc>
      <c01 id="s1">
        <did><unittitle>Briefe; Karten 1920/21</unittitle><container type="box">3</container></did>
        <c02 id="a">
          <did>
            <unittitle>Brief, <unitdate normal="19210304/19210304">4. März</unitdate></unittitle>
            <container type="folder">2</container><dao xlink:href="https://example.org/a"/>
          </did>
          <scopecontent><head>Inhalt</head><p>Über die</p><p>Ernte.</p></scopecontent>
          <controlaccess>
            <persname role="Verfasser" source="GND" authfilenumber="100000001">Lang, Ida</persname>
            <persname role="rcp">Kurz, Max</persname><persname role="Erwähnte Person">Roth, Eva</persname>
            <subject>Hof, Feld</subject>
          </controlaccess>
        </c02>
        <c02 id="b"><did><unittitle>Letter from Eva Roth</unittitle><container type="box-folder">4:1</container></did></c02>
      </c01>
      <c01><did><origination>Udo Berg</origination><unitdate>undated</unitdate></did></c01>
    </dsc>
  </archdesc>
</ead>

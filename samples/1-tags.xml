<?xml version="1.0" encoding="UTF-8"?>
<tags>
  <tag name="Geburt">
    <tag name="geburt"/>
  </tag>
  <tag name="Reise">
    <tag name="Reisepläne"/>
    <tag name="reisepläne"/>
  </tag>
  <tag name="Alltag">
    <tag name="Glückwünsche"/>
    <tag name="Ernte"/>
  </tag>
</tags>

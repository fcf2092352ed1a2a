<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-midicsv">
    <comment>MIDI song as CSV</comment>
    <sub-class-of type="text/csv"/>
    <!-- At the weight of text/csv, so that the contents decide and other CSV files stay as they are. -->
    <glob pattern="*.csv"/>
    <magic priority="60">
      <match type="string" offset="0:512" value="0, 0, Header"/>
      <match type="string" offset="0:512" value="0,0, Header"/>
      <match type="string" offset="0:512" value="0,0,Header"/>
      <match type="string" offset="0:512" value="0;0; Header"/>
      <match type="string" offset="0:512" value="0;0;Header"/>
    </magic>
  </mime-type>
</mime-info>

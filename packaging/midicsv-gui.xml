<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-midicsv">
    <comment>MIDI song as CSV</comment>
    <sub-class-of type="text/csv"/>
    <!-- Claiming *.csv would take every other CSV file away from the spreadsheet too. -->
    <glob pattern="*.mid.csv"/>
    <glob pattern="*.midicsv"/>
    <magic priority="60">
      <match type="string" offset="0:512" value="0, 0, Header"/>
      <match type="string" offset="0:512" value="0,0, Header"/>
      <match type="string" offset="0:512" value="0,0,Header"/>
      <match type="string" offset="0:512" value="0;0; Header"/>
      <match type="string" offset="0:512" value="0;0;Header"/>
    </magic>
  </mime-type>
</mime-info>

<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>KinSyn</name>
  <description>Mechanism synthesis: draw the motion that you want, and get a moving, parametric linkage, cam or flexure that makes it.</description>
  <version>0.1.0</version>
  <date>2026-12-20</date>
  <maintainer email="maintainers@users.noreply.kinsyn.example">Kinsyn maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <url type="repository" branch="main">https://example.org/kinsyn</url>
  <url type="readme">https://example.org/kinsyn/raw/main/README.md</url>
  <icon>resources/icons/KinSyn.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.8.0</pythonmin>
  <content>
    <workbench>
      <name>KinSyn</name>
      <classname>KinSynWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>resources/icons/KinSyn.svg</icon>
      <depend type="python">numpy</depend>
      <depend type="python">scipy</depend>
      <depend type="python" optional="true">matplotlib</depend>
      <depend type="python" optional="true">Pillow</depend>
      <tag>mechanism</tag>
      <tag>linkage</tag>
      <tag>kinematics</tag>
    </workbench>
  </content>
</package>

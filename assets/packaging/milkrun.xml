<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-milkrun">
    <comment>Milkrun scenario</comment>
    <sub-class-of type="application/json"/>
    <icon name="milkrun"/>
    <glob pattern="*.milkrun"/>
  </mime-type>
  <mime-type type="text/x-vrplib">
    <comment>Vehicle-routing problem</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.vrp"/>
  </mime-type>
</mime-info>

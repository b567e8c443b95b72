<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cornerlot">
    <comment>Cornerlot study</comment>
    <icon name="cornerlot"/>
    <glob pattern="*.cornerlot"/>
  </mime-type>
</mime-info>

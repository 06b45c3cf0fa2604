<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-railsched">
    <comment>Railsched document</comment>
    <sub-class-of type="application/json"/>
    <icon name="railsched"/>
    <glob pattern="*.railsched"/>
  </mime-type>
</mime-info>

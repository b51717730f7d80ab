<?xml version="1.0" encoding="UTF-8"?>
<files>
  <file src="src/Settings.php">
    <NullArgument>
      <code><![CDATA[$settings->get('hots')]]></code>
    </NullArgument>
  </file>
</files>

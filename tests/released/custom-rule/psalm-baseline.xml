<?xml version="1.0" encoding="UTF-8"?>
<files>
  <file src="src/digests.php">
    <WeakHash>
      <code><![CDATA[$algorithm]]></code>
    </WeakHash>
  </file>
</files>

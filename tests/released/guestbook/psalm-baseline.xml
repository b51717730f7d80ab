<?xml version="1.0" encoding="UTF-8"?>
<files>
  <file src="src/Guestbook.php">
    <PossiblyNullArgument>
      <code><![CDATA[$name]]></code>
    </PossiblyNullArgument>
    <TaintedSql>
      <code><![CDATA[$sql]]></code>
    </TaintedSql>
  </file>
</files>

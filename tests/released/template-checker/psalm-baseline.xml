<?xml version="1.0" encoding="UTF-8"?>
<files>
  <file src="src/profile.phpt">
    <TaintedHtml>
      <code><![CDATA[$this->search()]]></code>
    </TaintedHtml>
    <TaintedTextWithQuotes>
      <code><![CDATA[$this->search()]]></code>
    </TaintedTextWithQuotes>
    <UndefinedPropertyFetch>
      <code><![CDATA[$user->email]]></code>
    </UndefinedPropertyFetch>
  </file>
</files>

<?xml version="1.0"?>
<psalm errorBaseline="psalm-baseline.xml" xmlns="https://getpsalm.org/schema/config" errorLevel="2" findUnusedCode="false">
    <projectFiles>
        <directory name="src"/>
    </projectFiles>
</psalm>

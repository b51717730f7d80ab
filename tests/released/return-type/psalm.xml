<?xml version="1.0"?>
<psalm errorBaseline="psalm-baseline.xml" xmlns="https://getpsalm.org/schema/config" findUnusedCode="false">
    <projectFiles>
        <directory name="src"/>
    </projectFiles>
    <plugins>
        <plugin filename="plugin.php"/>
    </plugins>
</psalm>

<?php

final class Guestbook
{
    public function __construct(private PDO $database)
    {
    }

    public function sign(string $name): void
    {
        $sql = "INSERT INTO guests (name) VALUES ('$name')";
        $this->database->exec($sql);
    }

    public function greeting(?string $name): string
    {
        return 'Welcome, ' . ucfirst($name);
    }
}

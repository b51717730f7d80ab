<?php

namespace App;

final class User
{
    public function __construct(public string $name) {}
}

final class ProfileController
{
    protected string $site = 'Example';

    /** @return array<string, mixed> */
    public function show(string $name): array
    {
        $user = new User($name);
        $title = 'Profile';
        return compact('user', 'title');
    }

    protected function search(): string
    {
        $query = $_GET['q'] ?? '';
        return is_string($query) ? $query : '';
    }
}

<?php

require __DIR__ . '/Guestbook.php';

$guest = $_POST['name'] ?? '';
if (is_string($guest)) {
    (new Guestbook(new PDO('sqlite:guests.db')))->sign($guest);
}

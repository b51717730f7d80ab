<?php /** @variablesfrom App\ProfileController::show */ ?>
<title>{{ $title }} - {{ $this->site }}</title>
<h1>{{ $user->name }}</h1>
<p>{{ $user->email ?: 'No address' }}</p>
<p>You searched for {{ $this->search() }}</p>
<p>No results for {{{ $this->search() }}}</p>

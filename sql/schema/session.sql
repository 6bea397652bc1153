-- Settings for every connection, whatever the server, the role or the environment prefers.
set statement_timeout = 0;
set idle_session_timeout = 0;
set idle_in_transaction_session_timeout = 0;
set lock_timeout = 0;
-- From PostgreSQL 17 on.
select set_config('transaction_timeout', '0', false) where current_setting('transaction_timeout', true) is not null;

set search_path = public;
set datestyle = 'ISO';
set standard_conforming_strings = on;
set default_transaction_isolation = 'read committed';
-- The journal keeps other programs' rows as text, which must read back exactly.
set extra_float_digits = 3;

-- A killed import gives up its turn at once, rather than when its statement ends.
set client_connection_check_interval = '500ms';

-- Each statement runs once, so compiling it never pays.
set jit = off;
set work_mem = '64MB';
-- Loops read all their rows, so a plan that only starts fast is no gain.
set cursor_tuple_fraction = 1;

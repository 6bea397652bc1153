-- Settings for every connection, whatever the server, the role or the environment prefers.
set search_path = public;
set datestyle = 'ISO';
set standard_conforming_strings = on;
set default_transaction_isolation = 'read committed';
set statement_timeout = 0;
set lock_timeout = 0;

-- A killed import gives up its turn at once, rather than when its statement ends.
set client_connection_check_interval = '500ms';

-- Each statement runs once, so compiling it never pays. Staging should stay in memory.
set jit = off;
set work_mem = '64MB';
set maintenance_work_mem = '128MB';
set temp_buffers = '256MB';

-- Text that changes when the catalogue may have: at once with an import, and with another client's edit
-- once the server has counted it. A snapshot would change with any other database's work too.
select concat((select max(id) from accession.imports), ' ', case when current_setting('track_counts')::boolean then (
    select sum(pg_stat_get_tuples_inserted(t) + pg_stat_get_tuples_updated(t) + pg_stat_get_tuples_deleted(t))::text
    from accession.public_tables() name, to_regclass(name) t) else pg_current_snapshot()::text end)

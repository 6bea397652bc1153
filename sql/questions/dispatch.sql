-- Makes cause_holds(q), cause_of(q) and wording(q), which call the routines of a question's kind.
-- It is installed last, when all those exist; see questions.sql.

do $$
declare
    kinds text[] := array(select left(proname, -length('_holds')) from pg_proc
                          where pronamespace = 'accession'::regnamespace and proname like '%\_holds' order by 1);
begin
    execute format($sql$
        create function accession.cause_holds(q accession.questions) returns boolean
        language plpgsql stable set plan_cache_mode = force_generic_plan as $body$
        declare
            stored jsonb := accession.record(q.relation, q.record_id);
        begin
            -- Only a question about the record as a whole outlives it.
            if stored is null and q.field <> 'record' then
                return false;
            end if;
            case q.kind %s end case;
        end $body$;

        create function accession.wording(q accession.questions) returns accession.wording
        language plpgsql stable strict set plan_cache_mode = force_generic_plan as $body$
        begin
            case q.kind %s end case;
        end $body$;

        create function accession.cause_of(q accession.questions) returns text
        language sql stable as $body$
            select q.kind || ':' || case q.kind %s end
        $body$;
    $sql$,
        (select string_agg(format('when %L then return accession.%I(q, stored);', kind, kind || '_holds'), ' ')
         from unnest(kinds) kind),
        (select string_agg(format('when %L then return accession.%I(q);', kind, kind || '_wording'), ' ')
         from unnest(kinds) kind),
        (select string_agg(format('when %L then accession.%I(q)', kind, kind || '_cause'), ' ')
         from unnest(kinds) kind where to_regproc('accession.' || kind || '_cause') is not null));
end $$;

create view accession.open_questions as
select * from accession.questions q where closed_by is null and accession.cause_holds(q);

-- The open questions as people are asked them: the first of each cause, with the number of its records.
-- With an import, they are the causes that it has asked about.
create function accession.open_causes(of_import integer default null) returns table (id bigint, records bigint)
language sql stable as $$
    with own as materialized (
        select id, accession.cause_of(q) as cause from accession.questions q
        where closed_by is null and (of_import is null or asked_by = of_import) and accession.cause_holds(q)
    ), other as (
        select id, cause
        from (select id, accession.cause_of(q) as cause, q from accession.questions q
              where exists (select from own where cause is not null) and closed_by is null and asked_by <> of_import) earlier
        where case when cause in (select cause from own) then accession.cause_holds(q) end)
    select min(id), count(*) from (table own union all table other) asked group by coalesce(cause, id::text)
$$;

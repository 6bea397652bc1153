-- Makes cause_holds(q) and wording(q), which call the routines of a question's kind. It is
-- installed last, when all those exist; see questions.sql.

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
    $sql$,
        (select string_agg(format('when %L then return accession.%I(q, stored);', kind, kind || '_holds'), ' ')
         from unnest(kinds) kind),
        (select string_agg(format('when %L then return accession.%I(q);', kind, kind || '_wording'), ' ')
         from unnest(kinds) kind));
end $$;

create view accession.open_questions as
select * from accession.questions q where closed_by is null and accession.cause_holds(q);

-- Writing the archive out, and recognising its own words when they come back.

create function accession.as_texts(extra jsonb) returns jsonb
language sql immutable as $$
    select jsonb_object_agg(key, value)
    from jsonb_each_text(case jsonb_typeof(extra) when 'object' then extra end)
$$;

-- A list of ids with a "?" for each further name, which would otherwise be resolved afresh.
create function accession.padded_ids(names text, refs text[]) returns text
language sql stable as $$
    select array_to_string(refs || array_fill('?'::text, array[greatest(
        coalesce(cardinality(string_to_array(names, '|')), 0) - coalesce(cardinality(refs), 0), 0)]), '|')
$$;

-- Text less what reading a sheet may tidy away: its white space and its decomposed letters.
create function accession.as_seen(value text) returns text
language sql immutable as $$
    select normalize(btrim(regexp_replace(coalesce(value, ''), '[\s\u00a0]+', ' ', 'g')))
$$;

-- Where an export only repeats what the database holds, it says nothing. Otherwise hand edits
-- would become the base, and the next drop of the original sheet would overwrite them.
create procedure accession.drop_echoes(of_relation text)
language plpgsql as $$
declare
    link_table text;
begin
    if not accession.option('is_export')::boolean or not exists (select from proposals where not is_new) then
        return;
    end if;

    with live as materialized (
        select seq, accession.flat(accession.record(of_relation, id)) as ours from proposals where not is_new)
    update proposals p set fields = (
        select coalesce(jsonb_object_agg(key, value), '{}')
        from (select key, value,
                     bool_and(accession.as_seen(value #>> '{}') = accession.as_seen(ours ->> key))
                         over (partition by accession.field_of(key)) as is_echo
              from jsonb_each(p.fields)) cell
        where not is_echo)
    from live where live.seq = p.seq;

    foreach link_table in array array(select distinct jsonb_object_keys(links) from proposals) loop
        execute format(
            'update proposals p set links = links - %1$L
             where not is_new and (
                 select coalesce(jsonb_agg(to_jsonb(t)), ''[]'') @> (p.links -> %1$L)
                        and count(*) = jsonb_array_length(p.links -> %1$L)
                 from %1$I t where t.%2$I = p.id)',
            link_table, accession.owner_column(of_relation));
        -- Within a list that was edited, links added or removed by hand stay out of the base.
        execute format(
            'update proposals p set links = links || jsonb_build_object(%1$L, (
                 select coalesce(jsonb_agg(link order by link), ''[]'')
                 from (select coalesce(jsonb_agg(to_jsonb(t)), ''[]'') as ours from %1$I t where t.%2$I = p.id) stored,
                      coalesce((p.base).links -> %1$L, ''[]'') was,
                      lateral (select distinct jsonb_array_elements((p.links -> %1$L) || was) as link) known
                 where case when ours @> jsonb_build_array(link)
                            then was @> jsonb_build_array(link) and p.links -> %1$L @> jsonb_build_array(link)
                            else true end))
             where not is_new and links ? %1$L',
            link_table, accession.owner_column(of_relation));
    end loop;

    update proposals set said = said - array[
        case when not fields ? 'sender_id' and not links ? 'document_co_senders' then 'senders' end,
        case when not links ? 'document_receivers' then 'receivers' end,
        case when not links ? 'document_tags' then 'tags' end]
    where not is_new;
    delete from proposals where not is_new and fields = '{}' and links = '{}';
end $$;

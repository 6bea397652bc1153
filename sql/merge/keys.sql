-- The three-way merge of a field of the type "keys", such as "extra": each key on its own.

-- The keys that the file has changed. A missing value is JSON's null.
create function accession.key_changes(their_keys jsonb, base_keys jsonb, our_keys jsonb)
returns table (key text, theirs jsonb, base jsonb, is_taken boolean, is_conflict boolean)
language sql immutable as $$
    select key, theirs, base, ours = base, ours not in (base, theirs)
    from (select key, coalesce(their_keys -> key, 'null') as theirs, coalesce(base_keys -> key, 'null') as base,
                 -- Another program may have stored something that has no keys.
                 case jsonb_typeof(our_keys) when 'object' then coalesce(our_keys -> key, 'null')
                                             else jsonb_build_array(our_keys) end as ours
          from jsonb_object_keys(their_keys || coalesce(base_keys, '{}')) key) sides
    where theirs <> base
$$;

-- The keys to take, with the values that they had; null for none.
create function accession.keys_taken(their_keys jsonb, base_keys jsonb, our_keys jsonb) returns jsonb
language plpgsql immutable as $$
begin
    return (select jsonb_object_agg(key, base) from accession.key_changes(their_keys, base_keys, our_keys) where is_taken);
end $$;

-- An object with the keys of "chosen" as "source" has them. One that it lacks is removed.
create function accession.set_keys(object jsonb, chosen jsonb, source jsonb) returns jsonb
language plpgsql immutable strict as $$
declare
    key text;
begin
    foreach key in array array(select jsonb_object_keys(chosen)) loop
        object := case when source -> key <> 'null' then object || jsonb_build_object(key, source -> key)
                       else object - key end;
    end loop;
    return object;
end $$;

-- A record with each key of "extra" as a field of its own, "extra.KEY", as questions and reports
-- name them.
create function accession.flat(fields jsonb) returns jsonb
language plpgsql immutable as $$
begin
    if jsonb_typeof(fields -> 'extra') is distinct from 'object' or fields -> 'extra' = '{}' then
        return fields - 'extra';
    end if;
    return (fields - 'extra') || (select jsonb_object_agg('extra.' || key, value) from jsonb_each(fields -> 'extra'));
end $$;

-- The reverse of flat(), laid over a record's present "extra".
create function accession.nested(fields jsonb, extra jsonb) returns jsonb
language sql immutable as $$
    select plain || case when keys is null then '{}' else jsonb_build_object('extra', accession.set_keys(
               case jsonb_typeof(extra) when 'object' then extra else '{}' end, keys, keys)) end
    from (select coalesce(jsonb_object_agg(key, value) filter (where not starts_with(key, 'extra.')), '{}') as plain,
                 jsonb_object_agg(substr(key, 7), value) filter (where starts_with(key, 'extra.')) as keys
          from jsonb_each(fields)) parts
$$;

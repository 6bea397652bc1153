-- Stages "concepts" as tags. Of several parents, the lowest URI is taken.
insert into staged (row_no, line, fingerprint, problem, key, key_is_id, name, parent, parents)
select row_no, line, md5(row(name, parents)::text)::uuid,
       case when key = '' then 'the concept has no URI'
            when octet_length(key) > 1000 then 'the URI is over the limit of 1,000 bytes for keys' end,
       key, false, name, coalesce(parents[1], ''), parents
from concepts;
